import type { CSTestingBrowser, Locator } from 'cstesting';

/** A page object: the tests say what happens, and this knows where things are. */
export class SignInPage {
  readonly error: Locator;

  constructor(private readonly browser: CSTestingBrowser) {
    this.error = browser.locator('#error');
  }

  open(): Promise<void> {
    return this.browser.goto('/login');
  }

  async signIn(email: string, password: string): Promise<void> {
    await this.browser.getByLabel('Email').type(email);
    await this.browser.getByLabel('Password').type(password);
    await this.browser.getByRole('button', { name: 'Sign in' }).click();
  }
}
