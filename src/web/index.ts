export { servePlayground, type Playground, type PlaygroundOptions } from './playground.js';
