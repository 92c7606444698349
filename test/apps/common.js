// What the three apps have in common, apart from any framework.
export { default as STYLES } from './styles.css';

export const BLANK_ORDER = {
  customer: '',
  notes: '',
  crates: 1,
  day: '',
  ripeness: 5,
  delivery: 'pickup',
  country: 'fr',
  agreed: false,
};

export const DELIVERIES = { pickup: 'Pick up', courier: 'Courier' };
export const COUNTRIES = { fr: 'France', in: 'India', pe: 'Peru' };

/** How long after the terms are accepted the order button is enabled, in ms. */
export const APPROVAL_DELAY = 300;

export async function fetchFruits() {
  return (await fetch('/api/fruits')).json();
}

export function matching(fruits, search) {
  return fruits.filter((fruit) => fruit.toLowerCase().includes(search.toLowerCase()));
}

/** Follows a link without loading a page. */
export function followLink(event) {
  event.preventDefault();
  history.pushState(null, '', event.currentTarget.href);
  dispatchEvent(new PopStateEvent('popstate'));
}

export function addPageStyles(styles) {
  document.head.append(Object.assign(document.createElement('style'), { textContent: styles }));
}
