// The body of each browser test, step for step the same in both frameworks.

const form = {
  cstesting: `
    await browser.goto('/form');
    await browser.type('#name', 'Ann');
    await browser.type('#email', 'ann@shop.test');
    await browser.select('#plan', 'team');
    await browser.check('#terms');
    await browser.click('#submit');
    await browser.assertThat().hasURL('**/steps');
    await browser.assertThat('#summary').hasText('Ann, ann@shop.test, team, on');
    for (const step of [1, 2, 3]) {
      await browser.click('#next');
      await browser.assertThat('#status').hasText('Step ' + step + ' done');
    }`,
  playwright: `
    await page.goto('/form');
    await page.locator('#name').fill('Ann');
    await page.locator('#email').fill('ann@shop.test');
    await page.locator('#plan').selectOption('team');
    await page.locator('#terms').check();
    await page.locator('#submit').click();
    await expect(page).toHaveURL(/steps/);
    await expect(page.locator('#summary')).toContainText('Ann, ann@shop.test, team, on');
    for (const step of [1, 2, 3]) {
      await page.locator('#next').click();
      await expect(page.locator('#status')).toContainText('Step ' + step + ' done');
    }`,
};

const react = {
  cstesting: `
    await browser.goto('/');
    await browser.getByLabel('Customer').type('Ann');
    await browser.getByLabel('Day').type('2030-12-31');
    await browser.getByRole('radio', { name: 'Courier' }).check();
    await browser.getByLabel('Country').select({ label: 'Peru' });
    await browser.assertThat('.fruits li').hasCount(5);
    await browser.getByLabel('Search').typeKeys('gra');
    await browser.assertThat('.fruits li').hasCount(1);
    await browser.getByRole('button', { name: 'Add' }).click();
    await browser.getByLabel('I accept the terms').check();
    await browser.getByRole('button', { name: 'Place order' }).click();
    await browser.getByRole('button', { name: 'Confirm' }).click();
    await browser.assertThat(browser.getByTestId('state')).hasText(/Grape.*confirm|confirm.*Grape/);
    await browser.getByRole('link', { name: 'Summary' }).click();
    await browser.assertThat(browser.getByRole('heading')).hasText('Summary for Ann');`,
  playwright: `
    await page.goto('/');
    await page.getByLabel('Customer').fill('Ann');
    await page.getByLabel('Day').fill('2030-12-31');
    await page.getByRole('radio', { name: 'Courier' }).check();
    await page.getByLabel('Country').selectOption({ label: 'Peru' });
    await expect(page.locator('.fruits li')).toHaveCount(5);
    await page.getByLabel('Search').pressSequentially('gra');
    await expect(page.locator('.fruits li')).toHaveCount(1);
    await page.getByRole('button', { name: 'Add' }).click();
    await page.getByLabel('I accept the terms').check();
    await page.getByRole('button', { name: 'Place order' }).click();
    await page.getByRole('button', { name: 'Confirm' }).click();
    await expect(page.getByTestId('state')).toContainText(/Grape.*confirm|confirm.*Grape/s);
    await page.getByRole('link', { name: 'Summary' }).click();
    await expect(page.getByRole('heading')).toContainText('Summary for Ann');`,
};

module.exports = { form, react };
