// Who is signed in. The password is kept for this tab only, and goes to this server only.
const KEY = 'sundog.credentials';

/** Shows the sign-in form, and resolves to whether the user filled it in. The shell sets it. */
export const signIn: { ask: (wasRefused: boolean) => Promise<boolean> } = { ask: () => Promise.resolve(false) };

export const currentUser = (): string | undefined => sessionStorage.getItem(KEY)?.split(':')[0];

export function authorization(): string | undefined {
  const credentials = sessionStorage.getItem(KEY);
  return credentials === null
    ? undefined
    : `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(credentials)))}`;
}

export const remember = (user: string, password: string): void => sessionStorage.setItem(KEY, `${user}:${password}`);
export const forget = (): void => sessionStorage.removeItem(KEY);

let asking: Promise<boolean> | undefined;

/** After a 401 to a request that carried `refused`: resolves to whether there are other credentials to try. */
export async function renewCredentials(refused: string | undefined): Promise<boolean> {
  if (asking) return asking;
  if (authorization() !== refused) return true;
  forget();
  return (asking = signIn.ask(refused !== undefined).finally(() => (asking = undefined)));
}
