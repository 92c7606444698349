import { BeforeSuite, createBrowser, CSTest, CSTestingTestBase } from 'cstesting';
import type { CSTestingOptions, StorageState } from 'cstesting';

/** Signs in once. Every test then starts signed in, in a browser that is otherwise fresh. */
export class AccountTest extends CSTestingTestBase {
  private static signedIn: StorageState;

  @BeforeSuite
  async signInOnce() {
    const browser = await createBrowser();
    await browser.goto('/login');
    await browser.type('name=email', 'ann@shop.test');
    await browser.type('name=password', 'demo-password');
    await browser.click('button[type=submit]');
    AccountTest.signedIn = await browser.storageState();
    await browser.close();
  }

  protected override getBrowserOptions(): CSTestingOptions {
    return { storageState: AccountTest.signedIn };
  }

  @CSTest('The account opens with no sign-in form')
  async opensTheAccount() {
    await this.browser.goto('/account');

    await this.browser.assertThat('h1').hasText('Hello, Ann');
  }

  @CSTest('The header leads to the account')
  async linksToTheAccount() {
    await this.browser.goto('/');

    await this.browser.assertThat('#account-link').hasAttribute('href', '/account');
  }
}
