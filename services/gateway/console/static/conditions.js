// A filter as a list of conditions, {name, test, value}, and as the gateway takes it.

export const TESTS = {
  is: "is",
  prefix: "starts with",
  gte: "is at least",
  gt: "is above",
  lte: "is at most",
  lt: "is below",
};
const SIDES = { gt: "low", gte: "low", lt: "high", lte: "high" };

/** A field takes several values, or a bound on each side. Any other condition on it gives way. */
export function withCondition(conditions, added) {
  const goesWith = ({ test, value }) =>
    added.test === "is"
      ? test === "is" && value !== added.value
      : test in SIDES && added.test in SIDES && SIDES[test] !== SIDES[added.test];
  return [...conditions.filter((other) => other.name !== added.name || goesWith(other)), added];
}

export function byField(conditions) {
  const names = [...new Set(conditions.map(({ name }) => name))];
  return names.map((name) => [name, conditions.filter((other) => other.name === name)]);
}

export function asFilter(conditions) {
  const test = (own) =>
    own[0].test === "is"
      ? own.map(({ value }) => value)
      : Object.fromEntries(own.map(({ test, value }) => [test, value]));
  return Object.fromEntries(byField(conditions).map(([name, own]) => [name, test(own)]));
}

/** A file at the top of its folder has "" for a folder. */
export const shownValue = (value) => (value === "" ? "(empty)" : String(value));
