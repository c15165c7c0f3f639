import { BlockList, isIP } from 'node:net';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|::1)$/i.test(host);

/** Tests an address against a list such as `10.0.0.0/8` and `[::1]`. */
export function addressTest(list: readonly string[]): (address: string) => boolean {
  const subnets = new BlockList();
  for (const entry of list) {
    const [address, bits] = entry.replace(/[[\]]/g, '').split('/') as [string, string?];
    if (!isIP(address)) throw new Error(`"${entry}" is not an address or a subnet such as 10.0.0.0/8.`);
    if (bits === undefined) subnets.addAddress(address, familyOf(address));
    else subnets.addSubnet(address, Number(bits), familyOf(address));
  }
  return (address) => subnets.check(address, familyOf(address));
}
