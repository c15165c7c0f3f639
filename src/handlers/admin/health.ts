// /admin/info/health, for load balancers and orchestrators.
import { badRequest } from '../../base/errors.ts';
import type { ValueObject } from '../../base/values.ts';
import { stampOf } from '../../index/commit.ts';
import type { Answer, ContainerHandler, CoreControl } from '../handler.ts';
import { lastCommit } from '../replication/fetch-index.ts';
import { replicationOf } from '../replication/replication.ts';

const failure = (msg: string, more?: ValueObject): Answer => ({
  status: 503,
  sections: { status: 'FAILURE', ...more, error: { msg, code: 503 } },
});

/** A follower whose leader does not answer cannot know how far behind it is, and counts as lagging. */
async function isLagging(core: CoreControl, mostGenerations: number): Promise<boolean> {
  const { follower } = replicationOf(core);
  if (!follower.isConfigured) return false;
  const leader = await follower.leaderDetails();
  return !leader || Math.abs(Number(leader.generation) - stampOf(lastCommit(core)).version) > mostGenerations;
}

export const health: ContainerHandler = async ({ params }, { cores, failures }) => {
  if (params.bool('requireHealthyCores', false) && failures.size > 0) {
    const message = `${failures.size} out of ${failures.size + cores.size} cores did not load.`;
    return failure(message, { num_cores_unhealthy: failures.size });
  }
  const lag = params.int('maxGenerationLag');
  if (lag !== undefined) {
    if (lag < 0) throw badRequest(`maxGenerationLag must be 0 or more, but is ${lag}.`);
    const lagging = (await Promise.all([...cores.values()].map((core) => isLagging(core, lag)))).filter(Boolean).length;
    if (lagging > 0)
      return failure(
        `${lagging} out of ${cores.size} cores are more than ${lag} generations from their leader, or cannot reach it.`,
      );
  }
  return { sections: { status: 'OK' } };
};
