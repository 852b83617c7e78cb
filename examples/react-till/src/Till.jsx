import { useState } from 'react';
import { euros, totalOf } from './documents.js';
import { createOrder, moveToTill, printOrder } from './orders.js';
import { kitchen, till, virtual } from './printers.js';
import { Station } from './Station.jsx';

const MENU = [
  { name: 'Tomato soup', cents: 550 },
  { name: 'Croque monsieur', cents: 890 },
  { name: 'Crème brûlée', cents: 620 },
];

export function Till() {
  const [items, setItems] = useState([]);
  const [failure, setFailure] = useState();

  async function send(order) {
    setFailure(undefined);
    // A printer's fault does not reject. Only a job that cannot be stored does, as when the disk is full.
    await printOrder(order).catch(({ message }) => setFailure({ order, message }));
  }

  function pay() {
    send(createOrder(items));
    setItems([]);
  }

  return (
    <>
      <h1>Corner Café</h1>
      {MENU.map((item) => (
        <button key={item.name} onClick={() => setItems([...items, item])}>
          {item.name}
        </button>
      ))}
      <p>{items.map(({ name }) => name).join(', ') || 'Choose a dish.'}</p>
      <button disabled={!items.length || Boolean(failure)} onClick={pay}>
        Pay {euros(totalOf(items))}
      </button>
      {failure && (
        <p role="alert">
          Order {failure.order.number}: {failure.message} <button onClick={() => send(failure.order)}>Try again</button>
        </p>
      )}
      <div className="stations">
        <Station title="Till" spool={till} links="usb">
          {virtual && <virtual.Panel name="till" />}
        </Station>
        <Station title="Kitchen" spool={kitchen} links="serial" onMove={moveToTill}>
          {virtual && <virtual.Panel name="kitchen" />}
        </Station>
      </div>
    </>
  );
}
