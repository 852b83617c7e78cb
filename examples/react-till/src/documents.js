// An order as receipt JSON, once for the customer and once for the cook.

export const euros = (cents) => `€${(cents / 100).toFixed(2)}`;
export const totalOf = (items) => items.reduce((sum, { cents }) => sum + cents, 0);

export function customerReceipt({ number, items }) {
  const row = (text, cents, style) => [
    { text, ...style },
    { text: euros(cents), align: 'right', ...style },
  ];
  const rows = items.map(({ name, cents }) => row(name, cents));
  return {
    version: 1,
    content: [
      { type: 'text', text: 'Corner Café', align: 'center', scaleX: 2, scaleY: 2 },
      { type: 'text', text: `Order ${number}`, align: 'center' },
      { type: 'table', rows: [...rows, { type: 'rule' }, row('Total', totalOf(items), { bold: true })] },
    ],
  };
}

export function kitchenTicket({ number, items }) {
  return {
    version: 1,
    content: [
      { type: 'text', text: `KITCHEN ${number}`, invert: true, scaleX: 2, scaleY: 2 },
      ...items.map(({ name }) => ({ type: 'text', text: name, scaleY: 2 })),
    ],
  };
}
