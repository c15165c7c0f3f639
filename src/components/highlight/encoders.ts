export type Encoder = (text: string) => string;

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#x27;',
  '/': '&#x2F;',
};

export const encodeHtml: Encoder = (text) => text.replace(/[&<>"'/]/g, (character) => ENTITIES[character]);
export const keepText: Encoder = (text) => text;
