// The HTML pages, and the forms that they post.
const { searchProducts } = require('./catalog');
const { readForm, redirect, reply } = require('./http');
const { render } = require('./render');

const CUSTOMER = { name: 'Ann Archer', email: 'ann@shop.test', password: 'demo-password' };
const FIRST_ORDER_NUMBER = 1001;

const pageRoutes = {
  'GET /': ({ url, session }) => {
    const query = url.searchParams.get('q') ?? '';
    const cards = searchProducts(query).map((product) =>
      render('product', { ...product, price: dollars(product.priceCents) }),
    );
    const products = cards.length > 0 ? cards : render('no-products', { query });
    return page(session, 'Products', render('products', { query, products }));
  },

  'GET /cart': ({ session }) => {
    const { items, totalCents } = session.cart.summary();
    if (items.length === 0) return page(session, 'Cart', render('empty-cart'));
    const rows = items.map((item) =>
      render('cart-item', { ...item, total: dollars(item.totalCents) }),
    );
    return page(session, 'Cart', render('cart', { rows, total: dollars(totalCents) }));
  },

  'GET /login': ({ session }) => page(session, 'Sign in', render('login')),

  'POST /login': async ({ request, session }) => {
    const { email, password } = await readForm(request);
    if (email !== CUSTOMER.email || password !== CUSTOMER.password) {
      const error = render('alert', { message: 'Wrong email or password.' });
      return page(session, 'Sign in', render('login', { email, error }), 401);
    }
    session.user = { name: CUSTOMER.name, email };
    return redirect('/account');
  },

  'POST /logout': ({ session }) => {
    session.user = undefined;
    return redirect('/login');
  },

  'GET /account': ({ session }) => {
    if (!session.user) return redirect('/login');
    const orderCount = session.orders.length;
    return page(session, 'Account', render('account', { ...session.user, orderCount }));
  },

  'GET /checkout': ({ session }) =>
    session.cart.summary().count === 0 ? redirect('/cart') : checkoutPage(session),

  'POST /checkout': async ({ request, session }) => {
    const { count, totalCents } = session.cart.summary();
    if (count === 0) return redirect('/cart');
    const form = await readForm(request);
    const problem = checkoutProblem(form);
    if (problem) return checkoutPage(session, form, problem);
    session.orders.push({
      number: FIRST_ORDER_NUMBER + session.orders.length,
      name: form.name,
      address: form.address,
      delivery: form.delivery === 'express' ? 'Express' : 'Standard',
      giftWrap: form.giftWrap ? 'Yes' : 'No',
      total: dollars(totalCents),
    });
    session.cart.clear();
    return redirect('/confirmed');
  },

  'GET /confirmed': ({ session }) => {
    const order = session.orders.at(-1);
    return order ? page(session, 'Order confirmed', render('confirmed', order)) : redirect('/cart');
  },
};

function checkoutPage(session, form = {}, problem) {
  const content = render('checkout', {
    name: form.name,
    address: form.address,
    expressSelected: form.delivery === 'express' ? 'selected' : '',
    giftWrapChecked: form.giftWrap ? 'checked' : '',
    total: dollars(session.cart.summary().totalCents),
    error: problem && render('alert', { message: problem }),
  });
  return page(session, 'Checkout', content, problem ? 422 : 200);
}

function checkoutProblem({ name = '', address = '', card = '' }) {
  if (!name.trim()) return 'Enter your name.';
  if (!address.trim()) return 'Enter your address.';
  if (!/^\d{16}$/.test(card.replaceAll(' ', ''))) return 'A card number has 16 digits.';
  return undefined;
}

function errorPage(session, status, message) {
  return page(session, `Error ${status}`, render('error', { status, message }), status);
}

function page({ user, cart }, title, content, status) {
  const { html } = render('layout', {
    title,
    content,
    accountPath: user ? '/account' : '/login',
    accountLabel: user ? 'Account' : 'Sign in',
    cartCount: cart.summary().count,
  });
  return reply('text/html', html, status);
}

function dollars(cents) {
  return `$${(cents / 100).toFixed(2)}`;
}

module.exports = { errorPage, pageRoutes };
