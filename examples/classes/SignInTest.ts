import { BeforeMethod, CSTest, CSTestingTestBase } from 'cstesting';

/** Start here. Each test gets a fresh browser, so signing in during one leaves the next signed out. */
export class SignInTest extends CSTestingTestBase {
  @BeforeMethod
  async openSignInPage() {
    await this.browser.gotoUrl('/login');
  }

  @CSTest({ description: 'The right password opens the account', tags: ['smoke'] })
  async signsIn() {
    await this.signIn('ann@shop.test', 'demo-password');

    await this.browser.assertThat().hasURL('**/account');
    await this.browser.assertThat('h1').hasText('Hello, Ann Archer');
  }

  @CSTest('The account page sends a stranger to sign in')
  async guardsTheAccount() {
    await this.browser.gotoUrl('/account');

    await this.browser.assertThat().hasURL('**/login');
  }

  @CSTest('A wrong password is refused')
  async refusesAWrongPassword() {
    await this.signIn('ann@shop.test', 'not-the-password');

    await this.browser.assertThat('#error').isVisible().hasText('Wrong email or password');
    await this.browser.assertThat().hasTitle('Sign in');
  }

  private async signIn(email: string, password: string) {
    await this.browser.type('name=email', email);
    await this.browser.type('name=password', password);
    await this.browser.click('button[type=submit]');
  }
}
