import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Form, TextInput } from '../kit/controls.tsx';
import { ErrorNote } from '../kit/feedback.tsx';
import { Dialog } from '../kit/layout.tsx';
import { currentUser, forget, remember, signIn } from '../session.ts';

interface Question {
  readonly wasRefused: boolean;
  answer(isFilledIn: boolean): void;
}

/** Opens when the server wants a password. The requests that wait for it then go on, so no input is lost. */
export function SignIn(): VNode | null {
  const [question, setQuestion] = useState<Question>();
  const [user, setUser] = useState('');
  const [password, setPassword] = useState('');
  useLayoutEffect(() => {
    signIn.ask = (wasRefused) => new Promise((answer) => setQuestion({ wasRefused, answer }));
  }, []);
  if (!question) return null;
  const close = (isFilledIn: boolean): void => {
    if (isFilledIn) remember(user, password);
    setPassword('');
    setQuestion(undefined);
    question.answer(isFilledIn);
  };
  return (
    <Dialog title="Sign in" onClose={() => close(false)}>
      <Form onSubmit={() => close(true)}>
        {question.wasRefused && <ErrorNote error={new Error('The user or the password is wrong.')} />}
        <TextInput label="User" value={user} onChange={setUser} required />
        <TextInput label="Password" type="password" value={password} onChange={setPassword} required />
        <div class="row dialog-buttons">
          <button class="primary">Sign in</button>
        </div>
      </Form>
    </Dialog>
  );
}

export function SignOut(): VNode | null {
  const user = currentUser();
  const signOut = (): void => {
    forget();
    location.reload();
  };
  return user === undefined ? null : <button onClick={signOut}>Sign out {user}</button>;
}
