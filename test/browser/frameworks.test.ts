// One journey on the same app in React, Vue and Lit. A framework can ignore input that the DOM
// shows, so the checks read the state that the components echo.
import { beforeAll, describe, expect, test } from 'vitest';
import { APPS, buildApp } from '../apps/build';
import { useBrowser } from '../support/browser';

const FRUITS = ['Apple', 'Apricot', 'Grape', 'Mango', 'Papaya'];

const { site, open } = useBrowser();

describe.each(APPS)('%s', (app) => {
  let page;
  beforeAll(async () => {
    page = await buildApp(app);
    site.serve((_request, response) => response.end(JSON.stringify(FRUITS)), '/api/fruits');
  });

  test('an order is filled in, placed and summed up', async () => {
    const browser = await open();
    await browser.goto(site.serve(page, '/'));
    const readState = async () => JSON.parse(await browser.getByTestId('state').textContent());
    const expectState = (state) => expect.poll(readState, { timeout: 30_000 }).toMatchObject(state);

    // Controlled fields.
    await browser.getByLabel('Customer').type('Someone else');
    await browser.getByLabel('Customer').type('Ann');
    await browser.getByRole('textbox', { name: 'Customer' }).typeKeys(' Archer');
    await browser.type('textarea[name=notes]', 'Ring twice.\nMind the dog.');
    await browser.getByRole('spinbutton', { name: 'Crates' }).type('12');
    await browser.getByLabel('Day').type('2030-12-31');
    await browser.getByRole('slider', { name: 'Ripeness' }).type('8');
    await browser.getByRole('radio', { name: 'Courier' }).check();
    await browser.getByLabel('Country').select({ label: 'Peru' });
    await expectState({
      order: {
        customer: 'Ann Archer',
        notes: 'Ring twice.\nMind the dog.',
        crates: 12,
        day: '2030-12-31',
        ripeness: 8,
        delivery: 'courier',
        country: 'pe',
      },
    });
    await browser.getByLabel('Notes').type('');
    await expectState({ order: { notes: '' } });

    // A fetched list, whose rows are replaced at every keystroke.
    const names = browser.locator('.fruits li > span');
    await browser.assertThat(names).hasText(FRUITS);
    await browser.getByLabel('Search').typeKeys('ap');
    await browser.assertThat(names).hasText(['Apple', 'Apricot', 'Grape', 'Papaya']);
    const grape = browser.getByRole('listitem').filter({ hasText: 'Grape' });
    await grape.getByRole('button', { name: 'Add' }).click();
    await browser.getByLabel('Search').type('man');
    await browser.assertThat(names).hasCount(1);
    await browser.locator('.fruits li').locator('text=Add').click();
    await expectState({ basket: ['Grape', 'Mango'] });

    // A button that is enabled late, and a modal that slides in.
    const placeOrder = browser.getByRole('button', { name: 'Place order' });
    const modal = browser.getByRole('dialog', { name: 'Place this order?' });
    await browser.assertThat(placeOrder).isDisabled();
    await browser.getByLabel('I accept the terms').check();
    await browser.click('text=Place order');
    await browser.getByRole('button', { name: 'Cancel' }).click();
    await browser.assertThat(modal).isHidden();
    await placeOrder.click();
    await browser.assertThat(modal).hasText('Confirm');
    await browser.click('text="Confirm"');
    await expectState({ order: { agreed: true }, answers: ['cancel', 'confirm'] });

    // Client-side routing: a page load would lose the state.
    await browser.getByRole('link', { name: 'Summary' }).click();
    await browser.waitForURL('**/summary');
    await browser.assertThat(browser.getByRole('heading')).hasText('Summary for Ann Archer');
    await browser.back();
    await browser.assertThat('h1').hasText('New order');
    await browser.assertThat(browser.getByLabel('Country')).hasValue('pe');
    await browser.getByLabel('I accept the terms').uncheck();
    await expectState({ order: { customer: 'Ann Archer', agreed: false } });
  });
});
