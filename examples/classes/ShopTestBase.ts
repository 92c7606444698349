import { AfterMethod, BeforeMethod, CSTestingTestBase } from 'cstesting';

/** Hooks and helpers for the classes that extend it. Being abstract, it is not run on its own. */
export abstract class ShopTestBase extends CSTestingTestBase {
  /** Runs before the `@BeforeMethod` of a subclass. */
  @BeforeMethod
  async openShop() {
    await this.browser.gotoUrl('/');
  }

  /** Runs after every test, with the browser still open. If it fails, so does the test. */
  @AfterMethod
  async checkForCartErrors() {
    await this.browser.assertThat('#cart-error').isHidden();
  }

  protected addToCart(productId: string) {
    return this.browser.locator(`data-product=${productId}`).locator('text=Add to cart').click();
  }
}
