// The cores as one user may use them. A handler that reaches further through these has that user's rights, no more.
import type { Access, Container, CoreControl } from '../handlers/handler.ts';

/** `target` with some members replaced. Its own methods stay bound to it, since they use private fields. */
function overriding<T extends object>(target: T, overrides: Partial<T>): T {
  return new Proxy(target, {
    get(_, key) {
      if (Object.hasOwn(overrides, key)) return overrides[key as keyof T];
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

export function restrictedCore(core: CoreControl, access: Access): CoreControl {
  return overriding(core, {
    request: (request) => core.request({ access, ...request }),
    acquire() {
      access.checkRead(core.name);
      return core.acquire();
    },
  });
}

export function restrictedContainer(container: Container, access: Access): Container {
  return overriding(container, {
    core: (name) => restrictedCore(container.core(name), access),
    get cores() {
      return new Map([...container.cores].map(([name, core]) => [name, restrictedCore(core, access)]));
    },
    get defaultCore() {
      return container.defaultCore && restrictedCore(container.defaultCore, access);
    },
  });
}
