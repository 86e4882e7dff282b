/**
 * Does slow work for whichever test asks first. A test that sums up others can then run alone, and costs nothing when it
 * runs after them.
 */
export function oncePerArgument<Argument, Result>(work: (argument: Argument) => Promise<Result>) {
  const results = new Map<Argument, Promise<Result>>();
  return (argument: Argument) => {
    const result = results.get(argument) ?? work(argument);
    results.set(argument, result);
    return result;
  };
}
