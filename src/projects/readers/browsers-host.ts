// Works out a browserslist that extends a shared config.
import browserslist from 'browserslist';
import { serve } from '../../support/hosts.js';

export type BrowsersRequest = { path: string; env: string; ignoreUnknownVersions: boolean };

serve(new Map(), (options: BrowsersRequest) => browserslist(undefined, options));
