import type { StepResult } from '../engine/results';
import { bodyProblem, headerProblem, jsonProblem, statusProblem } from './checks';
import { checkFailure } from './failure';
import type { Received } from './received';
import type { ApiResponse, ResponseData } from './types';

/** What awaiting a request gives. A check that fails also marks the request's step as failed. */
export function checkableResponse(received: Received, step: StepResult | undefined): ApiResponse {
  const { data } = received;
  const failOn = (problem: string | undefined): ApiResponse => {
    if (problem === undefined) return response;
    if (step) step.status = 'failed';
    throw checkFailure(received, problem);
  };
  const response: ApiResponse = {
    expectStatus: (status) => failOn(statusProblem(data, status)),
    expectHeader: (name, value) => failOn(headerProblem(data, name, value)),
    expectBody: (expected) => failOn(bodyProblem(data, expected)),
    expectJson: (...given) => failOn(jsonProblem(data, ...given)),
    getResponse: <Body>() => data as ResponseData<Body>,
  };
  return response;
}
