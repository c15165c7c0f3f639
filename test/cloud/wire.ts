// A TCP relay on loopback that can be cut. While it is, nothing passes and nothing is closed, as in a real partition.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

export class Wire {
  #pairs = new Set();
  #isCut = false;
  #server = createServer((socket) => this.#join(socket));

  /** Without a target it refuses all who come. */
  constructor(private target?) {}

  async open() {
    await once(this.#server.listen(0, '127.0.0.1').unref(), 'listening');
    return this.#server.address().port;
  }

  #join(near) {
    if (this.#isCut || !this.target) return near.destroy();
    const pair = [near, connect(this.target, '127.0.0.1')];
    this.#pairs.add(pair);
    for (const [i, socket] of pair.entries()) {
      const other = pair[1 - i];
      socket.on('data', (bytes) => this.#isCut || other.write(bytes)).on('error', () => undefined);
      socket.on('close', () => this.#isCut || other.destroy());
    }
  }

  cut() {
    this.#isCut = true;
  }

  /** Connections that have lost bytes cannot go on. */
  mend() {
    for (const pair of this.#pairs) for (const socket of pair) socket.destroy();
    this.#pairs.clear();
    this.#isCut = false;
  }
}
