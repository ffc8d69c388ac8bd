// The product's defaults name public hosts. A test that reaches for one by mistake fails here.
const realFetch = globalThis.fetch;

globalThis.fetch = (input, init) => {
  const { hostname } = new URL(input instanceof Request ? input.url : input);
  if (hostname === '127.0.0.1') return realFetch(input, init);
  return Promise.reject(new Error(`tests may not reach ${hostname}`));
};
