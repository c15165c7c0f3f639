import { errorEntry, fail, type LogEntry } from '../log.ts';
import { isList, isObject, type Json, type JsonObject, mapValues } from './properties.ts';

/** A variable may be used many times, which must not turn a small request into a huge one. */
const MOST_SUBSTITUTED_CHARS = 2 ** 24;

/** The values of the variables by name, with their groups flattened. */
export function declaredVariables(declarations: JsonObject, faults: LogEntry[]): Map<string, Json> {
  const values = new Map<string, Json>();
  const seen = new Set<string>();
  const visit = (group: JsonObject): void => {
    for (const [name, declaration] of Object.entries(group)) {
      if (seen.has(name)) fail('E035', `Variables must be unique. Offending variable: '${name}'.`);
      seen.add(name);
      if (!isObject(declaration) || !('value' in declaration || 'variables' in declaration))
        faults.push(
          errorEntry('E033', `Variable '${name}' must be an object and must have the "value" or "variables" property.`),
        );
      else if ('value' in declaration) values.set(name, declaration.value);
      else if (isObject(declaration.variables)) visit(declaration.variables);
      else faults.push(errorEntry('E034', `The "variables" property of '${name}' must be an object.`));
    }
  };
  visit(declarations);
  return values;
}

/** Replaces each `{"@var": name}`. */
export function substitute(request: JsonObject, values: ReadonlyMap<string, Json>, faults: LogEntry[]): JsonObject {
  const sizes = new Map([...values].map(([name, value]) => [name, JSON.stringify(value).length]));
  let room = MOST_SUBSTITUTED_CHARS;
  const visit = (json: Json, path: string): Json => {
    if (isList(json)) return json.map((item, i) => visit(item, `${path}[${i}]`));
    if (!isObject(json)) return json;
    if (!('@var' in json)) return mapValues(json, (value, name) => visit(value, `${path}.${name}`));
    const variable = String(json['@var']);
    room -= sizes.get(variable) ?? 0;
    if (!values.has(variable)) {
      const [code, why] =
        values.size > 0 ? ['E032', 'does not declare it'] : ['E031', 'does not contain variables or is not present'];
      faults.push(
        errorEntry(code, `Undefined variable '${variable}'. The variables section ${why}.`, { variable, path }),
      );
    }
    return values.get(variable) ?? null;
  };
  const substituted = mapValues(request, (value, name) => (name === 'variables' ? value : visit(value, `$${name}`)));
  if (room < 0)
    faults.push(errorEntry('E044', `The uses of variables add more than ${MOST_SUBSTITUTED_CHARS} characters.`));
  return substituted;
}
