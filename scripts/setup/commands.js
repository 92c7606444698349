// Runs other programs from the repository's root, with their output on our terminal.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { constants } = require('node:os');
const path = require('node:path');
const { SetupError } = require('./setup-error');

const root = path.join(__dirname, '..', '..');

/** Resolves to the program's exit code. It does not block, so a server of ours goes on answering. */
async function run(program, args, options = {}) {
  const child = spawn(program, args, { cwd: root, stdio: 'inherit', ...options });
  // The terminal sends Ctrl+C to the child as well: we only stay until it has cleaned up.
  const stay = () => {};
  const terminate = () => child.kill('SIGTERM');
  process.on('SIGINT', stay).on('SIGTERM', terminate);
  try {
    const [code, signal] = await once(child, 'exit');
    return code ?? 128 + constants.signals[signal];
  } finally {
    process.off('SIGINT', stay).off('SIGTERM', terminate);
  }
}

/** Like `run`, for a step that set-up cannot do without. */
async function runOrFail(program, args, options) {
  const code = await run(program, args, options);
  if (code !== 0) {
    throw new SetupError(`\`${[program, ...args].join(' ')}\` failed with exit code ${code}.`);
  }
}

module.exports = { root, run, runOrFail };
