/** A mistake in how CSTesting was called or configured. It is shown without a stack trace. */
export class UsageError extends Error {
  override name = 'UsageError';
}
