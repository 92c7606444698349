import { computed, createApp, reactive, ref, watch } from 'vue';
import * as common from '../common';

const OrderFields = {
  props: ['order'],
  setup: () => ({ deliveries: common.DELIVERIES, countries: common.COUNTRIES }),
  template: `
    <label>Customer <input name="customer" v-model="order.customer" /></label>
    <label>Notes <textarea name="notes" v-model="order.notes" /></label>
    <label>Crates <input name="crates" type="number" v-model="order.crates" /></label>
    <label>Day <input name="day" type="date" v-model="order.day" /></label>
    <label>
      Ripeness <input name="ripeness" type="range" max="10" v-model.number="order.ripeness" />
    </label>
    <label v-for="(label, value) in deliveries" :key="value">
      <input name="delivery" type="radio" :value="value" v-model="order.delivery" /> {{ label }}
    </label>
    <label>
      Country
      <select name="country" v-model="order.country">
        <option v-for="(label, value) in countries" :key="value" :value="value">{{ label }}</option>
      </select>
    </label>
    <label><input type="checkbox" v-model="order.agreed" /> I accept the terms</label>`,
};

const FruitList = {
  emits: ['add'],
  setup() {
    const fruits = ref([]);
    const search = ref('');
    common.fetchFruits().then((fetched) => (fruits.value = fetched));
    return { search, shown: computed(() => common.matching(fruits.value, search.value)) };
  },
  // The search is part of the key, so every keystroke replaces every row.
  template: `
    <section class="fruits">
      <label>Search <input v-model="search" /></label>
      <ul>
        <li v-for="fruit in shown" :key="search + ':' + fruit">
          <span>{{ fruit }}</span> <button @click="$emit('add', fruit)">Add</button>
        </li>
      </ul>
    </section>`,
};

const Modal = {
  template: `
    <Teleport to="body">
      <div class="backdrop">
        <div class="modal" role="dialog" aria-label="Place this order?"><slot /></div>
      </div>
    </Teleport>`,
};

const App = {
  components: { OrderFields, FruitList, Modal },
  setup() {
    const path = ref(location.pathname);
    const state = reactive({ order: { ...common.BLANK_ORDER }, basket: [], answers: [] });
    const isApproved = ref(false);
    const isAsking = ref(false);

    addEventListener('popstate', () => (path.value = location.pathname));
    watch(
      () => state.order.agreed,
      () => setTimeout(() => (isApproved.value = state.order.agreed), common.APPROVAL_DELAY),
    );

    const answer = (choice) => {
      state.answers.push(choice);
      isAsking.value = false;
    };
    return { path, state, isApproved, isAsking, answer, followLink: common.followLink };
  },
  template: `
    <nav><a href="/summary" @click="followLink">Summary</a></nav>
    <h1 v-if="path === '/summary'">Summary for {{ state.order.customer }}</h1>
    <main v-else>
      <h1>New order</h1>
      <OrderFields :order="state.order" />
      <FruitList @add="(fruit) => state.basket.push(fruit)" />
      <button :disabled="!isApproved" @click="isAsking = true">Place order</button>
    </main>
    <Modal v-if="isAsking">
      <button @click="answer('cancel')">Cancel</button>
      <button @click="answer('confirm')">Confirm</button>
    </Modal>
    <output data-testid="state">{{ JSON.stringify(state) }}</output>`,
};

common.addPageStyles(common.STYLES);
createApp(App).mount('#app');
