// The forms in which an answer shows how a score came about.
import { formatFloat } from '../../base/value-text.ts';
import { Float, Long, type ValueObject } from '../../base/values.ts';
import { escapeXml } from '../../formats/xml/writer.ts';
import type { Explanation } from '../../search/explanation.ts';

export function structuredExplanation({ isMatch, value, isCount, description, details }: Explanation): ValueObject {
  return {
    match: isMatch,
    value: isCount ? new Long(value) : new Float(value),
    description,
    details: details.length > 0 ? details.map(structuredExplanation) : undefined,
  };
}

export function htmlExplanation({ value, isCount, description, details }: Explanation): string {
  const line = `${isCount ? value : formatFloat(value)} = ${escapeXml(description)}`;
  return `<ul>\n<li>${line}<br />\n${details.map(htmlExplanation).join('')}</li>\n</ul>\n`;
}
