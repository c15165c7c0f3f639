// What the operator lets an import do. It is set in solr.xml, which no request can change.
import { forbidden } from '../base/errors.ts';
import { AllowedPlaces } from '../config/allowed-places.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';

export class Permissions {
  readonly #places: AllowedPlaces;
  readonly #instanceDir: string;

  constructor({ properties }: CoreDefinition) {
    this.#places = new AllowedPlaces(properties['solr.solr.home']);
    this.#instanceDir = properties['solr.core.instanceDir'];
  }

  require(setting: 'allowDataConfigParam' | 'allowImportScripts', what: string): void {
    if (this.#places.solrXml.settings.bool(setting, false)) return;
    throw forbidden(`${what} is not allowed. To allow it, put <bool name="${setting}">true</bool> in solr.xml.`);
  }

  /** A relative path starts at `base`, or else at the core's directory. */
  path(path: string, what: string, base: string = this.#instanceDir): string {
    const absolute = this.#places.allowed(base, path, what);
    if (this.#places.isSecret(absolute)) throw forbidden(`${what} "${path}" holds passwords, and cannot be imported.`);
    return absolute;
  }
}
