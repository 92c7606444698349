/** A problem that the user can fix. It is shown as its message alone, with no stack. */
class SetupError extends Error {}

module.exports = { SetupError };
