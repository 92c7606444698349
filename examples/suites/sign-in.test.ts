import { afterEach, beforeEach, createBrowser, describe, it, step } from 'cstesting';
import type { CSTestingBrowser } from 'cstesting';
import { SignInPage } from './pages/SignInPage';

describe('Signing in @account', () => {
  let browser: CSTestingBrowser;
  let page: SignInPage;

  beforeEach(async () => {
    browser = await createBrowser();
    page = new SignInPage(browser);
    await page.open();
  });

  afterEach(() => browser?.close());

  it('greets a member', async () => {
    await step('Sign in as Ann', () => page.signIn('ann@shop.test', 'demo-password'));

    await browser.assertThat('h1').hasText('Hello, Ann');
  });

  it.each(['ann@shop.test', 'nobody@shop.test'])('refuses a guess for %s', async (email) => {
    await page.signIn(email, 'not-the-password');

    await browser.assertThat(page.error).hasText('Wrong email or password');
  });
});
