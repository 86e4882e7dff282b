export function errorMessage(error: unknown): string {
  // When every address of a host fails, Node's error has no message of its own.
  if (error instanceof AggregateError && !error.message) return errorMessage(error.errors[0]);
  // fetch says only "fetch failed" or "terminated".
  if (error instanceof TypeError && error.cause instanceof Error) return errorMessage(error.cause);
  return error instanceof Error ? error.message : String(error);
}
