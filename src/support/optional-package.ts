import { UsageError } from './usage-error';

/** The file of an optional peer dependency. A missing one gives the command that installs them. */
export function resolveOptional(name: string, neededFor: string, install: string): string {
  try {
    return require.resolve(name, { paths: [__dirname, process.cwd()] });
  } catch {
    throw new UsageError(
      `${neededFor} needs the package ${name}. Run: npm install --save-dev ${install}`,
    );
  }
}
