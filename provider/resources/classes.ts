// What a program declares. Unlike the room's index, this loads Pulumi's SDK.
export { Absent, File, FileSet, Folder, Link } from "./file.js";
export { Fleet } from "./fleet.js";
