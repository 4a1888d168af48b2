import { profileKey, startsWith, type Profile } from "./profile.js";

/** Profiles of more agents than this seldom repeat, except one after another. */
const MOST_AGENTS_KEYED = 16;
const MOST_ENTRIES = 20_000;

/** Remembers a function of the profile, in bounded memory. */
export function perProfile<Value>(
  compute: (profile: Profile) => Value,
): (profile: Profile) => Value {
  const known = new Map<string, Value>();
  let last: { profile: Profile; value: Value } | undefined;
  return (profile) => {
    if (profile.length > MOST_AGENTS_KEYED) {
      if (last?.profile.length !== profile.length || !startsWith(profile, last.profile))
        last = { profile: [...profile], value: compute(profile) };
      return last.value;
    }
    const key = profileKey(profile);
    if (!known.has(key)) {
      if (known.size === MOST_ENTRIES) known.clear();
      known.set(key, compute(profile));
    }
    return known.get(key)!;
  };
}
