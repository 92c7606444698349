import { CSTest, CSTestingTestBase } from 'cstesting';

/**
 * Baselines belong to one machine's fonts, so none are stored here. Make yours, then compare:
 *
 *   npm start -- --tag visual --update-snapshots
 *   npm start -- --tag visual
 */
export class LookTest extends CSTestingTestBase {
  @CSTest({ description: 'The products look as they did', tags: ['visual'] })
  async products() {
    await this.browser.goto('/');

    await this.browser.assertThat().matchesScreenshot('products', { mask: '#cart-count' });
    await this.browser.assertThat('data-product=mug').matchesScreenshot('mug');
  }
}
