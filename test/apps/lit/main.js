// Controls sit up to three shadow roots deep, and labels and buttons arrive through slots.
import { html, LitElement, unsafeCSS } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import * as common from '../common';

class Component extends LitElement {
  static styles = unsafeCSS(common.STYLES);

  emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}

class TextField extends Component {
  static properties = { field: {}, type: {}, value: {} };

  render() {
    return html`<label>
      <slot></slot>
      <input
        name=${this.field}
        type=${this.type ?? 'text'}
        .value=${live(String(this.value))}
        @input=${({ target }) => this.emit('edit', target.value)}
      />
    </label>`;
  }
}

class ActionButton extends Component {
  static properties = { disabled: { type: Boolean } };

  render() {
    return html`<button ?disabled=${this.disabled} @click=${() => this.emit('press')}>
      <slot></slot>
    </button>`;
  }
}

class OrderFields extends Component {
  static properties = { order: {} };

  render() {
    const { order } = this;
    const set = (name, value) => this.emit('edit', { [name]: value });
    return html`
      <text-field
        field="customer"
        .value=${order.customer}
        @edit=${({ detail }) => set('customer', detail)}
        >Customer</text-field
      >
      <label
        >Notes
        <textarea
          name="notes"
          .value=${live(order.notes)}
          @input=${({ target }) => set('notes', target.value)}
        ></textarea>
      </label>
      <text-field
        field="crates"
        type="number"
        .value=${order.crates}
        @edit=${({ detail }) => set('crates', Number(detail))}
        >Crates</text-field
      >
      <text-field
        field="day"
        type="date"
        .value=${order.day}
        @edit=${({ detail }) => set('day', detail)}
        >Day</text-field
      >
      <label
        >Ripeness
        <input
          name="ripeness"
          type="range"
          max="10"
          .value=${live(String(order.ripeness))}
          @input=${({ target }) => set('ripeness', Number(target.value))}
      /></label>
      ${Object.entries(common.DELIVERIES).map(
        ([value, label]) =>
          html`<label
            ><input
              name="delivery"
              type="radio"
              value=${value}
              .checked=${live(order.delivery === value)}
              @change=${() => set('delivery', value)}
            />
            ${label}</label
          >`,
      )}
      <label>
        Country
        <select name="country" @change=${({ target }) => set('country', target.value)}>
          ${Object.entries(common.COUNTRIES).map(
            ([value, label]) =>
              html`<option value=${value} .selected=${live(order.country === value)}>
                ${label}
              </option>`,
          )}
        </select>
      </label>
      <label
        ><input
          type="checkbox"
          .checked=${live(order.agreed)}
          @change=${({ target }) => set('agreed', target.checked)}
        />
        I accept the terms</label
      >
    `;
  }
}

class FruitList extends Component {
  static properties = { fruits: { state: true }, search: { state: true } };

  constructor() {
    super();
    this.fruits = [];
    this.search = '';
    common.fetchFruits().then((fetched) => (this.fruits = fetched));
  }

  render() {
    // The search is part of the key, so every keystroke replaces every row.
    const rows = repeat(
      common.matching(this.fruits, this.search),
      (fruit) => `${this.search}:${fruit}`,
      (fruit) =>
        html`<li>
          <span>${fruit}</span>
          <action-button @press=${() => this.emit('add', fruit)}>Add</action-button>
        </li>`,
    );
    return html`
      <text-field
        field="search"
        .value=${this.search}
        @edit=${({ detail }) => (this.search = detail)}
        >Search</text-field
      >
      <ul>
        ${rows}
      </ul>
    `;
  }
}

class ModalBox extends Component {
  render() {
    return html`<div class="backdrop">
      <div class="modal" role="dialog" aria-label="Place this order?"><slot></slot></div>
    </div>`;
  }
}

class OrderApp extends Component {
  static properties = {
    path: { state: true },
    order: { state: true },
    basket: { state: true },
    answers: { state: true },
    isApproved: { state: true },
    isAsking: { state: true },
  };

  constructor() {
    super();
    this.path = location.pathname;
    this.order = common.BLANK_ORDER;
    this.basket = [];
    this.answers = [];
    addEventListener('popstate', () => (this.path = location.pathname));
  }

  edit(change) {
    this.order = { ...this.order, ...change };
    if ('agreed' in change) {
      setTimeout(() => (this.isApproved = this.order.agreed), common.APPROVAL_DELAY);
    }
  }

  answer(choice) {
    this.answers = [...this.answers, choice];
    this.isAsking = false;
  }

  render() {
    const { order, basket, answers } = this;
    return html`
      <nav><a href="/summary" @click=${common.followLink}>Summary</a></nav>
      ${this.path === '/summary' ? html`<h1>Summary for ${order.customer}</h1>` : this.renderForm()}
      ${this.isAsking ? this.renderQuestion() : ''}
      <output data-testid="state">${JSON.stringify({ order, basket, answers })}</output>
    `;
  }

  renderForm() {
    return html`<main>
      <h1>New order</h1>
      <order-fields .order=${this.order} @edit=${({ detail }) => this.edit(detail)}></order-fields>
      <fruit-list
        class="fruits"
        @add=${({ detail }) => (this.basket = [...this.basket, detail])}
      ></fruit-list>
      <action-button ?disabled=${!this.isApproved} @press=${() => (this.isAsking = true)}
        >Place order</action-button
      >
    </main>`;
  }

  renderQuestion() {
    return html`<modal-box>
      <action-button @press=${() => this.answer('cancel')}>Cancel</action-button>
      <action-button @press=${() => this.answer('confirm')}>Confirm</action-button>
    </modal-box>`;
  }
}

customElements.define('text-field', TextField);
customElements.define('action-button', ActionButton);
customElements.define('order-fields', OrderFields);
customElements.define('fruit-list', FruitList);
customElements.define('modal-box', ModalBox);
customElements.define('order-app', OrderApp);
document.querySelector('#app').append(new OrderApp());
