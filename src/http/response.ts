import { currentScope, currentStep } from '../engine/scope';
import { bodyProblem, headerProblem, jsonProblem, statusProblem } from './checks';
import { checkFailure } from './failure';
import type { Received } from './received';
import type { ApiResponse, ResponseData } from './types';

/** What awaiting a request gives. */
export function checkableResponse(received: Received): ApiResponse {
  const { data } = received;
  const failOn = (check: string, problem: string | undefined): ApiResponse => {
    if (problem === undefined) return response;
    const error = checkFailure(received, problem);
    // A step of its own, with its error: so the engine can tell whether the test caught it.
    const title = `${check} of ${received.title}`;
    currentScope()?.attempt.startStep(title, 'request', currentStep()).end('failed', error);
    throw error;
  };
  const response: ApiResponse = {
    expectStatus: (status) => failOn('expectStatus', statusProblem(data, status)),
    expectHeader: (name, value) => failOn('expectHeader', headerProblem(data, name, value)),
    expectBody: (expected) => failOn('expectBody', bodyProblem(data, expected)),
    expectJson: (...given) => failOn('expectJson', jsonProblem(data, ...given)),
    getResponse: <Body>() => data as ResponseData<Body>,
  };
  return response;
}
