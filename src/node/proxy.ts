const VARIABLES = ['HTTP_PROXY', 'HTTPS_PROXY', 'http_proxy', 'https_proxy'];

/** Node's `fetch` ignores these variables. Only our own process and threads may change that. */
export async function useProxyOfEnvironment(): Promise<void> {
  if (!VARIABLES.some((name) => process.env[name])) return;
  const { EnvHttpProxyAgent, setGlobalDispatcher } = await import('undici');
  // A node on this machine is never behind a proxy.
  const noProxy = `${process.env.no_proxy ?? process.env.NO_PROXY ?? ''},localhost,127.0.0.1,[::1]`;
  setGlobalDispatcher(new EnvHttpProxyAgent({ noProxy: noProxy.startsWith('*,') ? '*' : noProxy }));
}
