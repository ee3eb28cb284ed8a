// The program of a thread that helps with training.
import { serve, sharedData } from '../platform/serve.js';
import { descending } from './fit.js';
import type { Job, ThreadData, ThreadResult, ThreadTask, Work } from './jobs.js';
import { inducing } from './raw-resources.js';
import { observing } from './self-training.js';
import { counting } from './teacher/teacher.js';
import { rehearsing } from './teacher/train-teacher.js';

const JOBS = [counting, descending, inducing, observing, rehearsing] as Job<unknown, unknown, unknown>[];

const { name, shared, progress } = sharedData as ThreadData;
const job = JOBS.find((known) => known.name === name);
if (!job) throw new Error(`the threads' program lacks the job "${name}"`);
let work: Work<unknown, unknown> | undefined;

export default serve(async ({ input, index }: ThreadTask): Promise<ThreadResult> => {
  work ??= await job.open(shared);
  const warnings: string[] = [];
  const output = await work(input, {
    onProgress: ({ done, total }) => void (progress[index] = done / total),
    onWarning: (warning) => void warnings.push(warning),
  });
  return { output, warnings };
});
