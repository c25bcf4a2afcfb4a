import tinyInput from '../tiny/gcd.tny?raw';
import tiny from '../tiny/tiny.l?raw';
import calculator from './samples/calculator.l?raw';
import calculatorInput from './samples/calculator.txt?raw';
import json from './samples/json.l?raw';
import jsonInput from './samples/json.txt?raw';
import template from './samples/template.l?raw';
import templateInput from './samples/template.txt?raw';

export const SAMPLES = [
  { name: 'Calculator', spec: calculator, input: calculatorInput },
  { name: 'JSON', spec: json, input: jsonInput },
  { name: 'Nested strings', spec: template, input: templateInput },
  { name: 'TINY', spec: tiny, input: tinyInput },
];
