import { useEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import { createRoot } from 'react-dom/client';
import * as common from '../common';

function OrderFields({ order, onChange }) {
  const bind = (name, parse = String) => ({
    name,
    value: order[name],
    onChange: ({ target }) => onChange({ [name]: parse(target.value) }),
  });
  return (
    <>
      <label>
        Customer <input {...bind('customer')} />
      </label>
      <label>
        Notes <textarea {...bind('notes')} />
      </label>
      <label>
        Crates <input type="number" {...bind('crates', Number)} />
      </label>
      <label>
        Day <input type="date" {...bind('day')} />
      </label>
      <label>
        Ripeness <input type="range" max="10" {...bind('ripeness', Number)} />
      </label>
      {Object.entries(common.DELIVERIES).map(([value, label]) => (
        <label key={value}>
          <input
            type="radio"
            {...bind('delivery')}
            value={value}
            checked={order.delivery === value}
          />
          {label}
        </label>
      ))}
      <label>
        Country
        <select {...bind('country')}>
          {Object.entries(common.COUNTRIES).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <label>
        <input
          type="checkbox"
          checked={order.agreed}
          onChange={({ target }) => onChange({ agreed: target.checked })}
        />
        I accept the terms
      </label>
    </>
  );
}

function FruitList({ onAdd }) {
  const [fruits, setFruits] = useState([]);
  const [search, setSearch] = useState('');
  useEffect(() => void common.fetchFruits().then(setFruits), []);
  // The search is part of the key, so every keystroke replaces every row.
  return (
    <section className="fruits">
      <label>
        Search <input value={search} onChange={({ target }) => setSearch(target.value)} />
      </label>
      <ul>
        {common.matching(fruits, search).map((fruit) => (
          <li key={`${search}:${fruit}`}>
            <span>{fruit}</span> <button onClick={() => onAdd(fruit)}>Add</button>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Modal({ children }) {
  return createPortal(
    <div className="backdrop">
      <div className="modal" role="dialog" aria-label="Place this order?">
        {children}
      </div>
    </div>,
    document.body,
  );
}

function App() {
  const [path, setPath] = useState(location.pathname);
  const [order, setOrder] = useState(common.BLANK_ORDER);
  const [basket, setBasket] = useState([]);
  const [answers, setAnswers] = useState([]);
  const [isApproved, setApproved] = useState(false);
  const [isAsking, setAsking] = useState(false);

  useEffect(() => addEventListener('popstate', () => setPath(location.pathname)), []);
  useEffect(() => {
    const timer = setTimeout(() => setApproved(order.agreed), common.APPROVAL_DELAY);
    return () => clearTimeout(timer);
  }, [order.agreed]);

  const answer = (choice) => {
    setAnswers((earlier) => [...earlier, choice]);
    setAsking(false);
  };

  return (
    <>
      <nav>
        <a href="/summary" onClick={common.followLink}>
          Summary
        </a>
      </nav>
      {path === '/summary' ? (
        <h1>Summary for {order.customer}</h1>
      ) : (
        <main>
          <h1>New order</h1>
          <OrderFields
            order={order}
            onChange={(change) => setOrder((old) => ({ ...old, ...change }))}
          />
          <FruitList onAdd={(fruit) => setBasket((earlier) => [...earlier, fruit])} />
          <button disabled={!isApproved} onClick={() => setAsking(true)}>
            Place order
          </button>
        </main>
      )}
      {isAsking && (
        <Modal>
          <button onClick={() => answer('cancel')}>Cancel</button>
          <button onClick={() => answer('confirm')}>Confirm</button>
        </Modal>
      )}
      <output data-testid="state">{JSON.stringify({ order, basket, answers })}</output>
    </>
  );
}

common.addPageStyles(common.STYLES);
createRoot(document.querySelector('#app')).render(<App />);
