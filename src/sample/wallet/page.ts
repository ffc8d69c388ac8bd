import { previewRequest } from '../../wallet/index.js';
import { ACCOUNT, type AppRequest, backend, REQUESTS } from './chain.js';
import { confirmationScreen, element } from './screen.js';

const main = element('main', '');

async function bodyFor({ method, params }: AppRequest): Promise<HTMLElement[]> {
  try {
    const options = { address: ACCOUNT, fee: 3000n, backend };
    return confirmationScreen(await previewRequest(method, params, options));
  } catch (error) {
    // No preview is not the same as no changes.
    return [element('p', 'verdict fails', `This request could not be previewed. ${error}`)];
  }
}

function decisionButton(label: string, outcome: string): HTMLElement {
  const button = element('button', label.toLowerCase(), label);
  button.onclick = () => main.replaceChildren(element('p', 'note', outcome));
  return button;
}

async function show(request: AppRequest, tab: HTMLElement): Promise<void> {
  const body = await bodyFor(request);
  for (const each of tabs) each.ariaPressed = String(each === tab);
  main.replaceChildren(
    element('h1', '', `Call ${request.params.functionName}`),
    element('small', '', request.params.contract),
    ...body,
    element(
      'footer',
      '',
      decisionButton('Reject', 'Rejected.'),
      decisionButton('Confirm', 'A wallet would now sign and broadcast. This sample has no keys.'),
    ),
  );
}

const tabs = REQUESTS.map((request) => {
  const tab = element('button', '', request.label);
  tab.onclick = () => show(request, tab);
  return tab;
});

document.body.append(element('nav', '', ...tabs), main);
await show(REQUESTS[0], tabs[0]);
