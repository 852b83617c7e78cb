import { StrictMode, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import 'thermal-receipt/elements';

function Till() {
  const [items, setItems] = useState(['Tea']);
  const [state, setState] = useState('');
  const receipt = useRef(null);
  const add = () => {
    setItems([...items, '<b>Cake</b>']);
    receipt.current.print({ afterRender: true });
  };
  return (
    <>
      <thermal-printer
        device="usb"
        profile={{ extends: 'volcora-80' }}
        onstatechange={(event) => setState(event.detail)}
      />
      <output>{state}</output>
      <thermal-receipt ref={receipt} cut="full">
        <table>
          <tbody>
            {items.map((item, i) => (
              <tr key={i}>
                <td>{item}</td>
                <td align="right">{i + 1}.00</td>
              </tr>
            ))}
          </tbody>
        </table>
        <thermal-text size={2} bold={items.length > 1} invert={false}>
          {items.length} items
        </thermal-text>
        <thermal-qrcode value={`order-${items.length}`} size={6} />
      </thermal-receipt>
      <button onClick={add}>Add and print</button>
    </>
  );
}

createRoot(document.querySelector('main')).render(
  <StrictMode>
    <Till />
  </StrictMode>,
);
