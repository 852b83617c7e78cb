// Types for Vue templates: `import type {} from 'thermal-receipt/vue'`.
import type { HTMLAttributes, PublicProps } from 'vue';
import type { PrinterEvents } from '../printer/printer.js';
import type { ElementAttributes } from './frameworks/attributes.js';
import type { ConnectFailure, Preview } from './index.js';

interface Listeners {
  'thermal-printer': {
    [Type in keyof PrinterEvents as `on${Capitalize<Type>}`]?: (event: PrinterEvents[Type]) => void;
  } & { onConnecterror?: (event: CustomEvent<ConnectFailure>) => void };
  'thermal-receipt': { onPreviewchange?: (event: CustomEvent<Preview>) => void };
}

type ThermalComponents = {
  [Tag in keyof ElementAttributes]: new () => HTMLElementTagNameMap[Tag] & {
    /** Only for checking templates: the element has no such property. */
    $props: Omit<HTMLAttributes, keyof ElementAttributes[Tag]> &
      PublicProps &
      ElementAttributes[Tag] &
      (Tag extends keyof Listeners ? Listeners[Tag] : unknown);
  };
};

declare module 'vue' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merging needs an interface
  interface GlobalComponents extends ThermalComponents {}
}
