import { registerMember, type Member } from "../domain/families/family.js";
import { InputError } from "../input/errors.js";
import type { Origin, UserCall } from "./calls.js";
import { adoptCertifier, claimedK } from "./certifier.js";
import { callForObject, requireMethod } from "./guard.js";
import { viewOf } from "./own-system.js";
import { adoptSampler } from "./sampler.js";

/** A family's member, with the user's `certifier(system)` and `sampler(system)` in place of its own. */
export function withParts(
  origin: Origin,
  plugin: Record<string, unknown>,
  member: Member,
  where: () => string,
): Member {
  registerMember(member, viewOf(member.system));
  const part = (name: string): [UserCall, Record<string, unknown>] => {
    const call = { origin, describe: () => `${name}(${where()})` };
    return [
      call,
      callForObject(call, () => requireMethod(call, plugin, name)(viewOf(member.system))),
    ];
  };
  let { certifier, sampler } = member;
  if (plugin.certifier !== undefined) {
    certifier = adoptCertifier(...part("certifier"), member.system, where);
    if (certifier.isDirected) sampler = undefined;
  }
  let k: number | undefined;
  if (plugin.sampler !== undefined) {
    const [call, definition] = part("sampler");
    sampler = adoptSampler(call, definition, member.system, where);
    if (definition.k !== undefined) k = claimedK(call, definition.k);
  }
  if (certifier?.isDirected === false && !sampler) {
    throw new InputError(
      `${origin.name}: a certifier that lists its certificates needs a sampler too`,
    );
  }
  return { ...member, certifier, sampler, k };
}
