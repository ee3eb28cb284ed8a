import { serve, sharedData } from '../../platform/serve.js';
import { Learner, type LearnerCall, type PortableModel } from './learner.js';

const learner = await Learner.open(sharedData as PortableModel | undefined);

export default serve<LearnerCall, unknown>(([method, argument]) => learner[method](argument as never));
