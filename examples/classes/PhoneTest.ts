import { CSTest, CSTestingOptions, CSTestingTestBase, expect } from 'cstesting';

export class PhoneTest extends CSTestingTestBase {
  protected override getBrowserOptions(): CSTestingOptions {
    return CSTestingOptions.builder().device('iPhone 15').build();
  }

  @CSTest({ description: 'A page fits a phone', dataProvider: ['/', '/login'] })
  async fits(path: string) {
    await this.browser.goto(path);

    await this.browser.assertThat('#cart-link').isVisible();
    expect(await this.browser.evaluate('document.documentElement.scrollWidth')).toBe(393);
  }
}
