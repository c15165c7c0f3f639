import { Command } from 'commander';

async function printLimits(): Promise<void> {
  const { LIMITS, limits } = await import('../../base/limits.ts');
  for (const [name, value] of Object.entries(limits)) {
    console.log(`${name.padEnd(15)} ${String(value).padStart(12)}  ${LIMITS[name as keyof typeof LIMITS][1]}`);
  }
}

export function limitsCommand(): Command {
  return new Command('limits').description('list the limits that --limit can set').action(printLimits);
}
