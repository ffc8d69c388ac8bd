/** A `fetch` that answers from `reply`, and keeps what it was asked. */
export function fakeFetch(reply) {
  const requests = [];
  const fetch = async (url, init) => {
    const request = { method: init.method, url, body: init.body && JSON.parse(init.body) };
    requests.push(request);
    const answer = await reply(request);
    return answer instanceof Response ? answer : Response.json(answer);
  };
  return { fetch, requests };
}

export const COST = { read_count: 1, read_length: 2, write_count: 3, write_length: 4, runtime: 5 };

export const RECEIPT = {
  result: '0703',
  stx_burned: 0,
  tx_index: 0,
  vm_error: null,
  post_condition_aborted: false,
  costs: 1,
  execution_cost: COST,
  events: [],
};
