// Starts a worker from text, so that no bundler has to know about it.

/** What a worker needs to join a crew. */
export interface Enlistment {
  readonly module: WebAssembly.Module
  readonly memory: WebAssembly.Memory
  readonly scratchBase: number
  readonly thread: number
  readonly generation: number
}

export interface WorkerEvents {
  ready(): void
  /** It was dismissed, and has left the kernel. */
  done(): void
  failed(reason: string): void
}

const SERVE = `function serve({ module, memory, scratchBase, thread, generation }, post) {
  const never = () => { throw new Error('A worker was asked to call the host') }
  const host = { scratchBase, now: never, customSupport: never, customCollide: never, allowsContact: never, reviewContacts: never }
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, host })
  post('ready')
  exports.serve(thread, generation)
  post('done')
}`

const IN_BROWSER = `${SERVE}
onmessage = ({ data }) => { serve(data, (news) => postMessage(news)); close() }`

const IN_NODE = `${SERVE}
const { parentPort, workerData } = require('node:worker_threads')
serve(workerData, (news) => parentPort.postMessage(news))`

interface NodeWorker {
  on(event: string, listener: (value: unknown) => void): void
  unref(): void
}

interface NodeGlobals {
  process?: { getBuiltinModule?(name: string): { Worker: new (source: string, options: object) => NodeWorker } }
}

/** Throws where there are no workers. */
export function startWorker(enlistment: Enlistment, events: WorkerEvents): void {
  const hear = (news: unknown) => (news === 'ready' ? events.ready() : events.done())
  const node = (globalThis as NodeGlobals).process?.getBuiltinModule?.('node:worker_threads')
  if (node) {
    const worker = new node.Worker(IN_NODE, { eval: true, execArgv: [], workerData: enlistment })
    worker.on('error', (error) => events.failed(String(error)))
    worker.on('exit', (code) => code !== 0 && events.failed(`it ended with code ${code}`))
    worker.on('message', (news) => {
      worker.unref()
      hear(news)
    })
    return
  }
  const url = URL.createObjectURL(new Blob([IN_BROWSER], { type: 'text/javascript' }))
  const worker = new Worker(url)
  worker.onerror = (event) =>
    events.failed(event.message || 'it could not start; a Content Security Policy must allow worker-src blob:')
  worker.onmessage = ({ data }) => {
    URL.revokeObjectURL(url)
    hear(data)
  }
  worker.postMessage(enlistment)
}
