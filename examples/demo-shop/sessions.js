const { randomUUID } = require('node:crypto');
const { Cart } = require('./cart');

/** All that changes belongs to one cookie, so tests that run side by side never meet. */
class Sessions {
  #byId = new Map();

  /** The visitor's session. A new visitor is given one, and its cookie. */
  open(request, response) {
    let id = /(?:^|; )shop_session=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1];
    if (!this.#byId.has(id)) {
      id = randomUUID();
      this.#byId.set(id, { user: undefined, cart: new Cart(), orders: [] });
      response.setHeader('set-cookie', `shop_session=${id}; Path=/; HttpOnly; SameSite=Lax`);
    }
    return this.#byId.get(id);
  }
}

module.exports = { Sessions };
