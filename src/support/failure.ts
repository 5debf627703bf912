/** A file that could not be done, with the cause as the rest of a sentence about it. */
export interface Failure {
  file: string;
  message: string;
}
