import type { Cluster, Redis, RedisOptions } from 'ioredis';
import { errorCode } from '../../formats/file-errors.js';
import { KiremeError, UsageError } from '../../support/errors.js';
import { CLUSTER_PREFIX, PREFIX, QUEUE_NAME } from './protocol.js';

const SECONDS_TO_CONNECT = 5;
const LONGEST_RETRY_MILLISECONDS = 2000;
const SIZE_SETTING = 'proto-max-bulk-len';
const USUAL_LARGEST_VALUE = 2 ** 29;

/** Replies that no retry will change, each with what the user can do. */
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/NOAUTH|WRONGPASS/, 'check the password in the URL'],
  [
    /NOPERM|user executing the script|ACL failure/,
    `its user needs the rights ~kireme:* ~${PREFIX}:${QUEUE_NAME}:* +@all -@dangerous`,
  ],
  [/^(MOVED|CROSSSLOT)/, 'it is a cluster, so its user needs the right to run CLUSTER SLOTS'],
  [/unknown command/i, 'the queue needs Redis 5 or later, with scripts'],
];

type Ioredis = { Redis: typeof Redis; Cluster: typeof Cluster };
type Patience = Pick<RedisOptions, 'maxRetriesPerRequest' | 'commandTimeout'>;

type Server = { hasInfo: boolean; largestValue: number; isCluster: boolean; isSharded: boolean };

export interface Connection {
  readonly bullmq: typeof import('bullmq');
  readonly redis: Redis | Cluster;
  /** What BullMQ's `Queue` and `Worker` need to use this server. */
  readonly queueOptions: {
    readonly connection: Redis | Cluster;
    readonly prefix: string;
    readonly skipVersionCheck: boolean;
  };
  /** The server's address without its user and password: the only form that may be shown. */
  readonly address: string;
  /** The most bytes that the server takes in one value. It drops a connection that sends more. */
  readonly largestValue: number;
}

/** Never quotes the URL, since it may hold a password. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // A password with a bare `/`, `?` or `#` can parse as a port followed by something else.
  const isPlain = parsed && /^\/?\d*$/.test(parsed.pathname + parsed.search + parsed.hash);
  if (!isPlain || !/^rediss?:$/.test(parsed.protocol) || parsed.hostname === '' || /%(?![\da-f]{2})/i.test(url)) {
    throw new UsageError(
      'the queue must be redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS; ' +
        'percent-encode any punctuation in the password',
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

/** By a name that no bundler can see, so that a user's build does not need the optional packages. */
function importOptional<Module>(name: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name) as Promise<Module>;
}

async function importPeers(): Promise<[typeof import('bullmq'), Ioredis]> {
  try {
    return await Promise.all([importOptional<typeof import('bullmq')>('bullmq'), importOptional<Ioredis>('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test(errorCode(error) ?? '')) throw error;
    throw new KiremeError('the queue needs two packages that are not installed; run: npm install bullmq ioredis');
  }
}

/** The error for a reply that trying again cannot change, if this is one. */
export function refusalOf(error: unknown, address: string): KiremeError | undefined {
  const reason = reasonOf(error);
  const advice = REFUSALS.find(([reply]) => reply.test(reason))?.[1];
  return advice === undefined
    ? undefined
    : new KiremeError(`Redis at ${address} refused the queue (${reason}); ${advice}`);
}

function retryDelay(attempt: number): number {
  return Math.min(100 * attempt, LONGEST_RETRY_MILLISECONDS);
}

/** Runs the first commands on a new client, and fails soon where ioredis would wait for ever. */
async function start<Result>(redis: Redis | Cluster, address: string, probe: () => Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${SECONDS_TO_CONNECT} s`)), SECONDS_TO_CONNECT * 1000);
      // It stays attached: without a listener, ioredis prints every later error.
      redis.on('error', reject);
      (redis.status === 'wait' ? redis.connect() : Promise.resolve()).then(probe).then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    const reason = reasonOf(error);
    const advice = reason.includes('READONLY') ? 'name the primary, not a replica' : 'check that it runs there';
    throw refusalOf(error, address) ?? new KiremeError(`cannot connect to Redis at ${address} (${reason}); ${advice}`);
  } finally {
    clearTimeout(timer);
  }
}

/** What kind of server this is. Hosted servers often refuse INFO and CONFIG, so the queue needs neither. */
async function examine(redis: Redis): Promise<Server> {
  const [info, setting, twoKeys, slots] = await Promise.allSettled([
    redis.info('server'),
    redis.config('GET', SIZE_SETTING),
    redis.exists('kireme:a', 'kireme:b'),
    redis.cluster('SLOTS'),
  ]);
  const size = setting.status === 'fulfilled' ? /\d+/.exec(JSON.stringify(setting.value))?.[0] : undefined;
  // A node that is alone in its cluster gives no address, and is used as a plain server.
  const isCluster = slots.status === 'fulfilled' && slots.value.some(([, , [host]]) => host);
  return {
    hasInfo: info.status === 'fulfilled',
    largestValue: Number(size ?? USUAL_LARGEST_VALUE),
    isCluster,
    // A proxy may hide a cluster behind one address, and then only a command on two keys reveals it.
    isSharded: isCluster || (twoKeys.status === 'rejected' && reasonOf(twoKeys.reason).includes('CROSSSLOT')),
  };
}

/** A client for all the nodes of the cluster that `node` belongs to. */
function clusterOf(ioredis: Ioredis, node: Redis, { maxRetriesPerRequest, commandTimeout }: Patience): Cluster {
  const { host, port, username, password, tls, enableReadyCheck, disconnectTimeout } = node.options;
  return new ioredis.Cluster([{ host, port }], {
    lazyConnect: true,
    redisOptions: {
      username,
      password,
      tls,
      enableReadyCheck,
      disconnectTimeout,
      maxRetriesPerRequest,
      commandTimeout,
    },
    clusterRetryStrategy: (attempt) => (attempt > (maxRetriesPerRequest ?? Infinity) ? null : retryDelay(attempt)),
    // While a replica takes over, which takes some seconds, commands wait.
    retryDelayOnFailover: LONGEST_RETRY_MILLISECONDS,
    retryDelayOnClusterDown: LONGEST_RETRY_MILLISECONDS,
    // A certificate names the host, so the name must not be replaced by its address.
    dnsLookup: (name, done) => done(null, name),
    slotsRefreshTimeout: SECONDS_TO_CONNECT * 1000,
  });
}

/** Connects to a server or a cluster, and checks that the user may write there. It then reconnects by itself. */
export async function connect(url: string, patience: Patience): Promise<Connection> {
  const address = addressOf(url);
  const [bullmq, ioredis] = await importPeers();
  // As it was checked, not as it was typed: ioredis drops TLS for a scheme in capitals or after a space.
  const node = new ioredis.Redis(new URL(url).href, {
    ...patience,
    lazyConnect: true,
    enableReadyCheck: false,
    disconnectTimeout: 100,
    retryStrategy: retryDelay,
  });
  const { hasInfo, largestValue, isCluster, isSharded } = await start(node, address, () => examine(node));
  // The check waits for a restarted server to load its data, but it uses INFO.
  node.options.enableReadyCheck = hasInfo;
  const redis = isCluster ? clusterOf(ioredis, node, patience) : node;
  if (isCluster) node.disconnect();
  const prefix = isSharded ? CLUSTER_PREFIX : PREFIX;
  await start(redis, address, async () => {
    await redis.hdel('kireme:a', 'none');
    await redis.eval("return redis.call('del', KEYS[1])", 1, `${prefix}:${QUEUE_NAME}:none`);
  });
  return {
    bullmq,
    redis,
    queueOptions: { connection: redis, prefix, skipVersionCheck: !hasInfo },
    address,
    largestValue,
  };
}

/** Why so many bytes cannot be sent, if they cannot. */
export function sizeFault({ largestValue }: Connection, what: string, length: number): string | undefined {
  if (length <= largestValue) return undefined;
  return `${what} takes ${length} bytes, over Redis's limit of ${largestValue} for a value; raise its ${SIZE_SETTING}`;
}

/** One line on an error of Redis or the network. */
export function reasonOf(error: unknown): string {
  const { code, message, name } = error as NodeJS.ErrnoException;
  if (name === 'MaxRetriesPerRequestError') return 'the connection was lost';
  // A server that does not know a command quotes its arguments, and those of AUTH are secret.
  return typeof code === 'string' ? code : message.split(/\n|, with args| script: /)[0];
}
