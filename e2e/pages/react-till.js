// A till that a server renders and a browser hydrates. It has no JSX, so that Node can run it as it is.
import { createElement as h, StrictMode, useRef, useState } from 'react';
import { ThermalBarcode, ThermalPrinter, ThermalReceipt, ThermalText } from 'thermal-receipt/react';

function Till() {
  const [order, setOrder] = useState(1);
  const [seen, setSeen] = useState({});
  const receipt = useRef(null);
  const see = (more) => setSeen((before) => ({ ...before, ...more }));
  const next = () => {
    setOrder(order + 1);
    receipt.current.print({ afterRender: true }).then(({ outcome }) => see({ outcome }));
  };
  return h(
    'div',
    null,
    h(ThermalPrinter, {
      device: 'usb',
      className: 'bar',
      answers: true,
      profile: { extends: 'volcora-80', name: 'Our own' },
      strings: order === 1 ? { ready: 'Bereit' } : undefined,
      onStateChange: ({ detail }) => see({ state: detail }),
    }),
    h(
      ThermalReceipt,
      {
        ref: receipt,
        cut: 'full',
        noPreview: false,
        onPreviewChange: ({ detail }) => see({ preview: detail.job?.profile.name }),
      },
      h(ThermalText, { size: 2, bold: order > 1, invert: order === 1 }, `Order ${order}`),
      h(ThermalBarcode, { value: `order-${order}`, caption: false }),
    ),
    h('output', null, [seen.state, seen.preview, seen.outcome].join(' ')),
    h('button', { onClick: next }, 'Next'),
  );
}

export const app = h(StrictMode, null, h(Till));
