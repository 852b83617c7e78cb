import { html, LitElement } from 'lit';
import 'thermal-receipt/elements';

class Till extends LitElement {
  static properties = { items: {}, state: {} };

  constructor() {
    super();
    this.items = ['Tea'];
  }

  add() {
    this.items = [...this.items, '<b>Cake</b>'];
    this.renderRoot.querySelector('thermal-receipt').print({ afterRender: true });
  }

  render() {
    const { items } = this;
    return html`
      <thermal-printer
        device="usb"
        profile="volcora-80"
        @statechange=${(event) => (this.state = event.detail)}
      ></thermal-printer>
      <output>${this.state}</output>
      <thermal-receipt cut="full">
        <table>
          ${items.map(
            (item, i) =>
              html`<tr>
                <td>${item}</td>
                <td align="right">${i + 1}.00</td>
              </tr>`,
          )}
        </table>
        <thermal-text .size=${2} ?bold=${items.length > 1}>${items.length} items</thermal-text>
        <thermal-qrcode value="order-${items.length}" size="6"></thermal-qrcode>
      </thermal-receipt>
      <button @click=${this.add}>Add and print</button>
    `;
  }
}

customElements.define('shop-till', Till);
