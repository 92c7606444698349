import { CSTest } from 'cstesting';
import { ShopTestBase } from './ShopTestBase';

export class CartTest extends ShopTestBase {
  // No `await`, as in Java: the calls run in order, and a failure points at its own line.
  @CSTest({ description: 'The cart adds up what is put in it', tags: ['smoke'] })
  addsUp() {
    this.addToCart('mug');
    this.addToCart('notebook');
    this.browser.assertThat('#cart-count').hasText('2');

    this.browser.click('#cart-link');
    this.browser.assertThat('#total').hasText('$23.50');
  }

  @CSTest('A product can be found by name')
  async searches() {
    await this.browser.type('placeholder="Search products"', 'teapot');
    await this.browser.click('text="Search"');

    await this.browser.assertThat('data-product=teapot').isVisible();
    await this.browser.assertThat('data-product=mug').not.isVisible();
  }

  @CSTest('Removing the last product empties the cart')
  async removes() {
    await this.addToCart('lamp');
    // The badge changes when the server has answered. The assertion waits for that.
    await this.browser.assertThat('#cart-count').hasText('1');

    await this.browser.click('#cart-link');
    await this.browser.click('text=Remove');

    await this.browser.assertThat('h1').hasText('Your cart is empty');
  }
}
