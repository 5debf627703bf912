import type * as Native from 'typescript/async';
import { checksNull } from './port.js';
import type { PrimitiveKind, TypeSystem } from './type-reader.js';

type Type = Native.Type;

export function nativeTypeSystem(native: typeof Native, program: Native.Program): TypeSystem<Type> {
  const { checker } = program.getProject();
  const primitives: Partial<Record<PrimitiveKind, Promise<Type>>> = {};
  const getters = {
    string: 'getStringType',
    number: 'getNumberType',
    boolean: 'getBooleanType',
    bigint: 'getBigIntType',
  } as const;
  const present = async (type: Type): Promise<Type> =>
    checker.getApparentType(await checker.getNonNullableType(type));
  const signaturesOf = async (type: Type): Promise<readonly Native.Signature[]> =>
    (type.flags & native.TypeFlags.Union ? await checker.getNonNullableType(type) : type).getCallSignatures();
  const parameterTypes = (signature: Native.Signature): Promise<Type[]> =>
    Promise.all(signature.parameters.map((_, index) => checker.getParameterType(signature, index)));
  return {
    flags: native.TypeFlags,
    hasNullChecks: checksNull(program.getCompilerOptions()),
    membersOf: (type) => (type as Native.UnionType).getTypes(),
    literalValue: (type) => (type as Native.LiteralType).value,
    constraintOf: (type) => checker.getBaseConstraintOfType(type),
    widened: (type) =>
      (type as Native.ObjectType).objectFlags & native.ObjectFlags.FreshLiteral
        ? checker.getWidenedType(type)
        : type,
    admits: async (type, kind) =>
      checker.isTypeAssignableTo(await (primitives[kind] ??= checker[getters[kind]]()), type),
    isCallable: async (type) => (await type.getCallSignatures()).length > 0,
    isList: async (type) => checker.isArrayLikeType(await present(type)),
    propertyType: async (owner, name) => checker.getTypeOfPropertyOfType(await present(owner), name),
    async indexType(owner, mayBeNumber) {
      const type = await present(owner);
      return (mayBeNumber ? await type.getNumberIndexType() : undefined) ?? type.getStringIndexType();
    },
    async signatureOf(type) {
      const [signature, ...others] = await type.getCallSignatures();
      if (!signature || others.length > 0 || (await type.getProperties()).length > 0) return undefined;
      const [parameters, result, predicate] = await Promise.all([
        parameterTypes(signature),
        checker.getReturnTypeOfSignature(signature),
        checker.getTypePredicateOfSignature(signature),
      ]);
      return { parameters, result, isPredicate: predicate !== undefined };
    },
    async resultsOf(type) {
      const read = async (
        signature: Native.Signature,
      ): Promise<{ type: Type; typeParameters: readonly Type[] }> => ({
        type: await signature.getReturnType(),
        typeParameters: signature.typeParameters?.length ? await signature.getTypeParameters() : [],
      });
      return Promise.all((await signaturesOf(type)).map(read));
    },
    async propertyTypes(type, isFew) {
      const properties = await type.getProperties();
      return properties.length > 0 && isFew(properties.length) ? checker.getTypeOfSymbol(properties) : [];
    },
    async parametersOf(type) {
      const signatures = await signaturesOf(type);
      return Promise.all(
        (signatures.length > 0 ? signatures : await type.getConstructSignatures()).map(parameterTypes),
      );
    },
    typeArgumentsOf: (type) =>
      (type as Native.ObjectType).objectFlags & native.ObjectFlags.Reference
        ? checker.getTypeArguments(type as Native.TypeReference)
        : [],
    async mappedFrom(type) {
      if (!type.isMappedType()) return undefined;
      const given = await type.getAliasTypeArguments();
      return given.length > 0 ? given : [await type.getConstraintType()];
    },
    propertyNames: async (type) => (await type.getProperties()).map(({ name }) => name),
    print: (type) => checker.typeToString(type, undefined, native.TypeFormatFlags.NoTruncation),
  };
}
