// What a process costs, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';

const MS_PER_TICK = 10;

const statusValue = (path: string, name: string): number =>
  Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(readFileSync(`${path}/status`, 'utf8'))?.[1]);

export const residentMb = (pid: number): number => Math.round(statusValue(`/proc/${pid}`, 'VmRSS') / 1024);
export const peakResidentMb = (pid: number): number => Math.round(statusValue(`/proc/${pid}`, 'VmHWM') / 1024);
export const openFiles = (pid: number): number => readdirSync(`/proc/${pid}/fd`).length;

/** User and system time of all threads. Unlike the time on the clock, it changes little on a busy machine. */
export function cpuMs(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').replace(/.*\) /, '').split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK;
}

/** How often the threads that run now have gone to sleep. */
export function wakeUps(pid: number): number {
  return readdirSync(`/proc/${pid}/task`).reduce(
    (sum, thread) => sum + statusValue(`/proc/${pid}/task/${thread}`, 'voluntary_ctxt_switches'),
    0,
  );
}
