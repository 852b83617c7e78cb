import 'thermal-receipt/elements';
import { createApp } from 'vue/dist/vue.esm-bundler.js';

const app = createApp({
  data: () => ({ items: ['Tea'], state: '' }),
  methods: {
    add() {
      this.items.push('<b>Cake</b>');
      this.$refs.receipt.print({ afterRender: true });
    },
  },
  template: `
    <thermal-printer device="usb" :profile="{ extends: 'volcora-80' }" @statechange="state = $event.detail" />
    <output>{{ state }}</output>
    <thermal-receipt ref="receipt" cut="full">
      <table>
        <tr v-for="(item, i) in items"><td>{{ item }}</td><td align="right">{{ i + 1 }}.00</td></tr>
      </table>
      <p v-if="!items.length">Nothing</p>
      <thermal-text :size="2" :bold="items.length > 1" :invert="false">{{ items.length }} items</thermal-text>
      <thermal-qrcode :value="'order-' + items.length" :size="6" />
    </thermal-receipt>
    <button @click="add">Add and print</button>`,
});
app.config.compilerOptions.isCustomElement = (tag) => tag.startsWith('thermal-');
app.mount('main');
