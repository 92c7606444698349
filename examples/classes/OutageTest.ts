import { CSTest, CSTestingTestBase } from 'cstesting';

export class OutageTest extends CSTestingTestBase {
  @CSTest('The shop says so when its API is down')
  async showsAnError() {
    await this.browser.route('**/api/cart', (route) => route.fulfill({ status: 503 }));
    await this.browser.goto('/');

    await this.browser.locator('data-product=mug').getByRole('button').click();

    await this.browser.assertThat('#cart-error').isVisible().hasText('Try again');
    await this.browser.assertThat('#cart-count').hasText('0');
  }
}
