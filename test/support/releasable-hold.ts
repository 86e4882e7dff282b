/** A promise for a fault to hold a call on, and the function that lets it go. */
export function releasableHold() {
  let release = () => {};
  const hold = new Promise<void>((resolve) => {
    release = resolve;
  });
  return { hold, release };
}
