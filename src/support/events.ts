/** An `EventTarget` whose listeners know their events' types. */
export interface TypedEventTarget<Events> extends Omit<EventTarget, 'addEventListener' | 'removeEventListener'> {
  /**
   * Calls `listener` at each event of this type.
   *
   * @example
   * ```ts
   * printer.addEventListener('statuschange', ({ detail }) => console.log(detail.paper));
   * ```
   */
  addEventListener<K extends keyof Events & string>(
    type: K,
    listener: (event: Events[K]) => void,
    options?: AddEventListenerOptions | boolean,
  ): void;
  addEventListener(...args: Parameters<EventTarget['addEventListener']>): void;
  /**
   * Removes a listener that `addEventListener()` has added.
   *
   * @example
   * ```ts
   * const onChange = () => console.log(printer.status);
   * printer.addEventListener('statuschange', onChange);
   * printer.removeEventListener('statuschange', onChange);
   * ```
   */
  removeEventListener<K extends keyof Events & string>(
    type: K,
    listener: (event: Events[K]) => void,
    options?: EventListenerOptions | boolean,
  ): void;
  removeEventListener(...args: Parameters<EventTarget['removeEventListener']>): void;
}

export const TypedEventTarget = EventTarget as new <Events>() => TypedEventTarget<Events>;
