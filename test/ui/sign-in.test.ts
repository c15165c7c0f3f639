import { ownServer, sundog } from '../safety/support.ts';
import { describeUi } from '../support/browser.ts';

describeUi('signing in to the admin UI', (ui) => {
  const server = ownServer((home) => void sundog('auth', 'enable', '--home', home, '-u', 'admin:a:é'));

  it('asks to sign in, again after a wrong password, and after signing out', async () => {
    ui.origin = server.root.url;
    await ui.open('/solr/#/~cores');
    for (const password of ['wrong', 'a:é']) {
      if (password !== 'wrong') await ui.sees('the password is wrong');
      await ui.fill('User', 'admin');
      await ui.fill('Password', password);
      await ui.press('Sign in');
    }
    await ui.sees('other', ui.page.getByRole('main'));
    await ui.press('Sign out admin');
    await ui.sees('Password');
  });
});
