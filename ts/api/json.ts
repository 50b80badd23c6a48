export { JSON_ARRAY_T, JSON_ELEMENT_T, JSON_OBJECT_T, type JsonText, type JsonValue } from '../pl/json/elements.js';
