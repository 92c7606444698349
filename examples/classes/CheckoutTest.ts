import { BeforeMethod, CSTest } from 'cstesting';
import { ShopTestBase } from './ShopTestBase';

export class CheckoutTest extends ShopTestBase {
  /** The inherited `openShop` has run by now. */
  @BeforeMethod
  async startCheckout() {
    await this.addToCart('teapot');
    await this.browser.assertThat('#cart-count').hasText('1');

    await this.browser.gotoUrl('/checkout');
    await this.browser.locator('name=name').type('Ann Archer');
    await this.browser.locator('name=address').type('12 Mill Lane');
  }

  @CSTest({ description: 'A paid order is confirmed', tags: ['smoke'] })
  async pays() {
    await this.browser.locator('name=card').type('4242 4242 4242 4242');
    await this.browser.locator('name=delivery').select({ label: 'Express' });
    await this.browser.locator('name=giftWrap').check();
    await this.browser.locator('button[type=submit]').click();

    await this.browser.assertThat().hasURL('**/confirmed');
    await this.browser.assertThat('h1').hasText('Thank you, Ann Archer');
    await this.browser.assertThat('#delivery').hasText('Express');
    await this.browser.assertThat('#gift-wrap').hasText('Yes');
    await this.browser.assertThat('#total').hasText('$38.00');
  }

  @CSTest('A short card number is refused')
  async refusesAShortCardNumber() {
    await this.browser.locator('name=card').type('4242');
    await this.browser.locator('button[type=submit]').click();

    await this.browser.assertThat('#error').hasText('A card number has 16 digits');
    await this.browser.assertThat().hasURL('**/checkout');
  }
}
