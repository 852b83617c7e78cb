/** Gives the text that a form control shows, or undefined for any other element. */
export function controlText(element: Element, tag: string): string | undefined {
  if (tag === 'textarea') return (element as HTMLTextAreaElement).value;
  if (tag === 'select')
    return Array.from((element as HTMLSelectElement).selectedOptions, (option) => option.text).join(', ');
  if (tag !== 'input') return undefined;
  const { type, checked, value } = element as HTMLInputElement;
  if (type === 'checkbox' || type === 'radio') return checked ? '[x]' : '[\xa0]';
  return type === 'hidden' ? '' : type === 'password' ? '*'.repeat(value.length) : value;
}
