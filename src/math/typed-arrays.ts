type Numbers = Float64Array<ArrayBuffer> | Int32Array<ArrayBuffer> | Uint8Array<ArrayBuffer>;

/** The array itself, or a longer copy if it does not reach `index`. */
export function withRoomFor<List extends Numbers>(index: number, list: List): List {
  if (index < list.length) return list;
  const longer = new (list.constructor as new (length: number) => List)(2 * index + 32);
  longer.set(list);
  return longer;
}
