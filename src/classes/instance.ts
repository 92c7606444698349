import { CSTestingBrowser } from '../browser/browser';
import { Driver } from '../browser/driver';
import { resolveOptions } from '../browser/options';
import type { Attempt } from '../engine/attempt';
import type { Resource } from '../engine/plan';
import { lineageOf } from './declarations';
import type { ClassModel } from './model';
import { browsersByAttempt, standInBrowser } from './stand-in';

interface TakesBrowser {
  browser?: unknown;
  setBrowser?: unknown;
  getBrowserOptions?: unknown;
}

/** How `#private` fields look in a class's source, as written and as compilers lower them. */
const PRIVATE_FIELD = /\.#[\p{L}_$]|__(classPrivateField|private)(Get|Set|Method)/u;

/** The one instance of a test class, and what each of its tests gets on top of it. */
export class ClassInstance {
  private outcome: { instance: object } | { error: unknown } | undefined;
  private readonly copies = new WeakMap<Attempt, object>();

  constructor(private readonly model: ClassModel) {}

  get exists(): boolean {
    return this.outcome !== undefined && 'instance' in this.outcome;
  }

  get hasFailed(): boolean {
    return this.outcome !== undefined && 'error' in this.outcome;
  }

  /** Constructs it on first use. A constructor that threw is not run again. */
  get(attempt?: Attempt): object {
    try {
      this.outcome ??= { instance: this.construct() };
    } catch (error) {
      this.outcome = { error };
    }
    if ('error' in this.outcome) throw this.outcome.error;
    return (attempt && this.copies.get(attempt)) ?? this.outcome.instance;
  }

  /** A fresh browser around each test. Chrome starts only if the test uses it. */
  browserResource(): Resource {
    return {
      title: 'Preparing the browser',
      acquire: async (attempt) => {
        if (attempt.setup.sideBySide) this.copies.set(attempt, this.copy());
        const instance: TakesBrowser = this.get(attempt);
        const { getBrowserOptions, setBrowser } = instance;
        const own: unknown =
          typeof getBrowserOptions === 'function' ? await getBrowserOptions.call(instance) : {};
        const where = `from ${this.model.name}.getBrowserOptions()`;
        const driver = new Driver(resolveOptions(own, where, this.model.browserOptions));
        const browser = new CSTestingBrowser(driver);
        browsersByAttempt.set(attempt, browser);
        if (typeof setBrowser === 'function') await setBrowser.call(instance, browser);
        else instance.browser = browser;
        return () => {
          if (instance.browser === browser) Reflect.set(instance, 'browser', standInBrowser);
          return driver.release();
        };
      },
    };
  }

  private construct(): object {
    const instance: TakesBrowser = new (this.model.type as new () => object)();
    // A subclass that declares the field again has reset it.
    const field = Object.getOwnPropertyDescriptor(instance, 'browser');
    const isUnset = field ? field.writable && field.value == null : !('browser' in instance);
    if (isUnset) Reflect.set(instance, 'browser', standInBrowser);
    return instance;
  }

  /** Fields are copied one level deep. `#private` ones cannot be, and only a constructor makes them. */
  private copy(): object {
    const original = this.get();
    const hasPrivateFields = lineageOf(this.model.type).some((type) =>
      PRIVATE_FIELD.test(String(type)),
    );
    const blank = hasPrivateFields
      ? this.construct()
      : (Object.create(Object.getPrototypeOf(original) as object) as object);
    return Object.defineProperties(blank, Object.getOwnPropertyDescriptors(original));
  }
}
