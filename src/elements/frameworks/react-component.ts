// React 18 sets only attributes on a custom element, and so does React 19 when it hydrates. So this wrapper sets
// properties and listeners itself.
import {
  createElement,
  forwardRef,
  type ForwardRefExoticComponent,
  type HTMLAttributes,
  type RefAttributes,
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
} from 'react';
import { attributeName } from '../../markup/own-attributes.js';
import type { ElementAttributes } from './attributes.js';

type Tag = keyof ElementAttributes;
type CamelCase<Name> = Name extends `${infer Head}-${infer Rest}` ? `${Head}${Capitalize<Rest>}` : Name;
type OwnProps<T extends Tag> = { [Name in keyof ElementAttributes[T] as CamelCase<Name>]: ElementAttributes[T][Name] };
type Listeners<Events> = { [Prop in keyof Events]?: (event: Events[Prop]) => void };
type Props = Record<string, unknown>;

export type Component<T extends Tag, Events = unknown> = ForwardRefExoticComponent<
  Omit<HTMLAttributes<HTMLElementTagNameMap[T]>, keyof OwnProps<T> | keyof Events> &
    OwnProps<T> &
    Listeners<Events> &
    RefAttributes<HTMLElementTagNameMap[T]>
>;

interface Parts {
  /** Props that are attributes, unless their value is an object. */
  own: readonly string[];
  /** Props that are listeners, such as `onStateChange` for the event `statechange`. */
  events?: readonly string[];
  /** Whether the element must do nothing until it has its objects and listeners. */
  waits?: boolean;
}

/** React 18 warns of a layout effect on a server. */
const useCommit = typeof document === 'undefined' ? useEffect : useLayoutEffect;

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

function attributesOf(props: Props, { own, events = [], waits }: Parts): Props {
  const attributes: Props = waits ? { 'defer-hydration': '' } : {};
  for (const [name, value] of Object.entries(props)) {
    if (!own.includes(name)) {
      if (!events.includes(name)) attributes[name === 'className' ? 'class' : name] = value;
    } else if (value === false) {
      // React 18 would write "false" and React 19 nothing. Only `caption` is on by default, so only it needs the word.
      if (name === 'caption') attributes[name] = 'false';
    } else if (!isObject(value)) attributes[attributeName(name)] = value;
  }
  return attributes;
}

export function component<T extends Tag, Events = unknown>(tag: T, parts: Parts): Component<T, Events> {
  const Wrapper = forwardRef<HTMLElement, Props>((props, ref) => {
    const own = useRef<HTMLElement & { requestUpdate?(): void }>(null);
    const before = useRef<Props>({});
    useImperativeHandle(ref, () => own.current as HTMLElement, []);
    useCommit(() => {
      const element = own.current;
      if (!element) return;
      for (const name of parts.own) {
        const [value, old] = [props[name], before.current[name]];
        if (value !== old && (isObject(value) || isObject(old))) Reflect.set(element, name, value);
      }
      before.current = props;
      const listeners = (parts.events ?? []).map(
        (prop) => [prop.slice(2).toLowerCase(), props[prop] as EventListener] as const,
      );
      for (const [type, listener] of listeners) if (listener) element.addEventListener(type, listener);
      if (element.hasAttribute('defer-hydration')) {
        element.removeAttribute('defer-hydration');
        element.requestUpdate?.();
      }
      return () => listeners.forEach(([type, listener]) => listener && element.removeEventListener(type, listener));
    });
    return createElement(tag as string, { ...attributesOf(props, parts), ref: own });
  });
  Wrapper.displayName = tag;
  return Wrapper as unknown as Component<T, Events>;
}
