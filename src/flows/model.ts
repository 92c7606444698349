import type { Session } from './session';

/** Both from 1. */
export interface Place {
  line: number;
  column: number;
}

/** What a step does. Only a block has a body to run. */
export type Action = (session: Session, runBody: () => Promise<void>) => unknown;

export interface Step extends Place {
  /** The line, without the white space around it. */
  written: string;
  action: Action;
  body: Step[];
  /** It fills a password field. Its wording may suggest that, but only the page can tell. */
  typesPassword: boolean;
}

export interface Case {
  title: string;
  steps: Step[];
  /** It goes on in the browser of the case before it. */
  continues: boolean;
  headless: boolean | undefined;
  /** The kept texts that it uses, each with the earlier case that keeps it. */
  borrows: Map<string, Case>;
}

export interface Problem extends Place {
  message: string;
}

/** What a file says. With errors, its cases are incomplete. */
export interface Flow {
  cases: Case[];
  stepCount: number;
  errors: Problem[];
  warnings: Problem[];
  /** The lines that seem to hold a password, whether they are steps or not. */
  passwordLines: string[];
}

/** A mistake in one line. Its message says how to put it right. */
export class Mistake extends Error {}
